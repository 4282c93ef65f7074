"""Users' files, from bytes to a table (lesson 20).

`sources` finds the bytes, and `text` or `workbooks` cuts them into a `grid` of cells. `layout`
finds the block of data in it, `dates`, `numbers` and `headers` interpret the cells, and `tables`
puts the result together.
"""
