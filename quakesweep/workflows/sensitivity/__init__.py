"""Which of the assumed values matter: each is moved in turn, and ranked by its effect."""
