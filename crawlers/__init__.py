"""Scrapy spiders: sites in, PDF bytes out."""
