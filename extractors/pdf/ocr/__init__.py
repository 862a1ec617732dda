"""Reads pages that have no usable text. OpenCV finds the phrases, and PP-OCR models read them."""
