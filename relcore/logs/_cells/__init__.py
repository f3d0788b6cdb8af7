"""What the text of a header or a cell says: a role, a unit, a number, a date or a status. It knows no table."""
