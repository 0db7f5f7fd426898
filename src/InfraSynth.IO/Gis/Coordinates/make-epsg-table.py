"""Writes epsg.tsv.gz from the EPSG dataset that PROJ carries. Needs GDAL's Python bindings.

G  code, semi-major axis (m), inverse flattening, prime meridian (deg), unit (deg), shift to WGS 84, the datum's names
P  code, geographic code, unit (m), method, parameters in degrees and metres
C  code, horizontal code, vertical code
V  code, unit (m)
E  code, semi-major axis (m), inverse flattening
M  code, longitude (deg)

Codes of ellipsoids (E) and prime meridians (M) are negated, since they can repeat those of systems.
"""
import gzip
import math
import pathlib
import re
import sqlite3
from osgeo import gdal, osr

gdal.PushErrorHandler("CPLQuietErrorHandler")
gdal.SetConfigOption("OSR_USE_NON_DEPRECATED", "NO")
db = sqlite3.connect(next(path for folder in osr.GetPROJSearchPaths() if (path := pathlib.Path(folder, "proj.db")).exists()))
METHODS = {"Transverse_Mercator", "Lambert_Conformal_Conic_1SP", "Lambert_Conformal_Conic_2SP", "Albers_Conic_Equal_Area",
           "Oblique_Stereographic", "Hotine_Oblique_Mercator", "Hotine_Oblique_Mercator_Azimuth_Center", "Cassini_Soldner",
           "Lambert_Azimuthal_Equal_Area", "Polyconic", "Krovak", "Mercator_1SP", "Mercator_2SP"}


def factor(unit):
    return db.execute("select conv_factor from unit_of_measure where auth_name = 'EPSG' and code = ?", (unit,)).fetchone()[0] if unit else 0


def shift(name):
    """The position-vector Helmert shift that covers the widest area, in metres, arc seconds and parts per million."""
    row = db.execute("""
        select method_code, tx, ty, tz, rx, ry, rz, scale_difference, translation_uom_code, rotation_uom_code, scale_difference_uom_code
        from helmert_transformation h
        join geodetic_crs g on g.auth_name = h.source_crs_auth_name and g.code = h.source_crs_code
        join usage u on u.object_table_name = 'helmert_transformation' and u.object_auth_name = h.auth_name and u.object_code = h.code
        join extent e on e.auth_name = u.extent_auth_name and e.code = u.extent_code
        where h.auth_name = 'EPSG' and g.name = ? and target_crs_code = 4326 and not h.deprecated and method_code in (9603, 9606, 9607)
        order by round((north_lat - south_lat) * (east_lon - west_lon + 360 * (east_lon < west_lon)) / 10) desc,
        accuracy is null, accuracy, h.code desc""", (name,)).fetchone()
    if row is None:
        return None
    turn = math.degrees(factor(row[9])) * 3600 * (-1 if int(row[0]) == 9607 else 1)
    return [x * factor(row[8]) for x in row[1:4]] + [(x or 0) * turn for x in row[4:7]] + [(row[7] or 0) * factor(row[10]) * 1e6]


def systems(query):
    for code, other in db.execute(query + " order by cast(code as integer)").fetchall():
        system = osr.SpatialReference()
        system.ImportFromEPSG(int(code))
        yield code, other, system


def sexagesimal(value):
    """Degrees from EPSG's DDD.MMSSsss."""
    degrees, digits = f"{abs(value):.8f}".split(".")
    return math.copysign(int(degrees) + int(digits[:2]) / 60 + float(f"{digits[2:4]}.{digits[4:]}") / 3600, value)


def text(*numbers):
    return " ".join(f"{number + 0:.13g}" for number in numbers)


rows = []
for code, name, system in systems("select code, name from geodetic_crs where auth_name = 'EPSG' and type like 'geographic%'"):
    helmert = shift(name) or shift(re.sub(r" \((Paris|Rome|Ferro|Madrid|Lisbon|Bogota|Jakarta|Bern|Brussels|Oslo|Stockholm|Athens)\)", "", name))
    names = {system.GetAttrValue("DATUM"), *re.findall(r'DATUM\["([^"]*)', system.ExportToWkt(["FORMAT=WKT1_ESRI"]) or "")} - {None}
    if names:
        rows.append(["G", code, text(system.GetSemiMajor()), text(system.GetInvFlattening()), text(float(system.GetAttrValue("PRIMEM", 1))),
                     text(math.degrees(system.GetAngularUnits())), text(*helmert or []), "|".join(sorted(names))])
for code, base, system in systems("select code, geodetic_crs_code from projected_crs where auth_name = 'EPSG'"):
    method, wkt = system.GetAttrValue("PROJECTION"), system.ExportToWkt() or ""
    axes = {system.GetAxisOrientation(None, axis) for axis in (0, 1)}
    if method in METHODS and "EXTENSION" not in wkt and (axes == {osr.OAO_East, osr.OAO_North} or method == "Krovak"):
        method += "" if axes == {osr.OAO_East, osr.OAO_North} else "_South_West"
        values = [f"{name}={text(system.GetNormProjParm(name))}" for name in re.findall(r'PARAMETER\["([^"]*)', wkt)]
        rows.append(["P", code, base, text(system.GetLinearUnits()), method, " ".join(values)])
rows += [["C", *row] for row in db.execute("select code, horiz_crs_code, vertical_crs_code from compound_crs where auth_name = 'EPSG' order by 1")]
for code, _, system in systems("select code, name from vertical_crs where auth_name = 'EPSG'"):
    rows.append(["V", code, text(system.GetTargetLinearUnits("VERT_CS"))])
ELLIPSOIDS = "select code, semi_major_axis, uom_code, inv_flattening, semi_minor_axis from ellipsoid where auth_name = 'EPSG' order by 1"
for code, major, unit, inverse, minor in db.execute(ELLIPSOIDS).fetchall():
    rows.append(["E", -int(code), text(major * factor(unit)), text(inverse or (0 if minor == major else major / (major - minor)))])
for code, longitude, unit in db.execute("select code, longitude, uom_code from prime_meridian where auth_name = 'EPSG' order by 1").fetchall():
    rows.append(["M", -int(code), text(sexagesimal(longitude) if int(unit) == 9110 else math.degrees(longitude * factor(unit)))])
table = "".join("\t".join(map(str, row)) + "\n" for row in rows)
pathlib.Path(__file__).with_name("epsg.tsv.gz").write_bytes(gzip.compress(table.encode(), mtime=0))
