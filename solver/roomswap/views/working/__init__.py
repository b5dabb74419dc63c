"""The working to hand in: the problem and every step, as headings, text and tables for any format."""
