"""The summary tables that the terminal and the report share."""
