// Compiled only to age Typst's cache. See pdf.py.
