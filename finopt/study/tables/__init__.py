"""Tables as people keep them. Every kind is read in the same four steps, and raises ValueError with advice.

1. Cells: `rows.py` opens a text file (`delimited.py`) or a workbook (`workbook.py`); `cells.py` says what a cell holds.
2. Block: `blocks.py` tells the rows of data from the titles, notes and `summaries.py` round them.
3. Headings: `header.py` joins the rows that name the columns; `headings.py` parts their words from their units.
4. Meaning: `columns.py` gives a column its quantity and its unit.

`curve.py` takes these steps for a table of points (a fan, h or a profile), and `records.py` for a table of named rows
(stock, cases or samples). Nothing here knows of studies.
"""
