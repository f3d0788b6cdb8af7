"""This package reads a header or a cell as a role, a unit, a number, a date or a status. It knows no table."""
