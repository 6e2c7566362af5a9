"""Which few bins' contents to move, so that a history of picks would have been walked the shortest."""
