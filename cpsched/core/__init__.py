"""What the three problems share. Nothing here imports one of them."""
