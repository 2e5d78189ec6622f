/- never closed
