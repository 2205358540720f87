"""What the board needs: the plan as lanes and times, its figures with their causes, and moves by hand."""
