"""Tables from spreadsheets and plot digitisers."""
