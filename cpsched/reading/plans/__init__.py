"""Reading an earlier plan: which thing each entry is, its marks, and the edits in its workbook."""
