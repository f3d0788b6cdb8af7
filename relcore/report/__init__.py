"""From parameter files to published reports. Nothing here is particular to one paper."""
