"""Options as values. The command line and the screens of a tour are both written in them."""
