"""What results say to people: the layout of a summary, and the phrases that summaries share."""
