"""GB 55032: the general code for the control of construction quality."""
