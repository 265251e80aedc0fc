"""What the families of steel systems share: the frame on its grid, its beams and its columns."""
