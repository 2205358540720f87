"""An event in pretalx: pulled into a workbook, and a plan pushed back into its working schedule."""
