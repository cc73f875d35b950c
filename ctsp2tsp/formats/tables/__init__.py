"""Tables of stops. Imports no other format.

grid, workbook/, frames, records                     from a file or a frame to rows of cells
geojson, crs, kml, gpx                               the same for files of places
headings, sheet, guessing, finding                   the row of headings, and each column's role
numerals, columns                                    a column as numbers or as texts
ids, points, grouping, times, stops, split           from the columns to one instance, or to several
look_alikes, far_stops                               warnings of what is read, but was hardly meant
statement, write                                     what we write, so that it reads back the same
"""
