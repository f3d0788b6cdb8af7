"""Released notebooks use this compatibility code, and today's do not.

Users keep edited copies of those notebooks. ``relcore.views.NAME``, which they import, is the module NAME here. Each
gives the old names in terms of today's studies and papers, and `_report` has the methods that ``Report`` has outgrown.
Add nothing here but for a release's sake, and call none of it from elsewhere.
"""
