"""Tables cut again by pdfplumber and camelot, where the first cut fails its sums or lacks a needed figure."""
