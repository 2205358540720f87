"""Which sheet is which table, and which column has which role. It changes nothing, and says nothing."""
