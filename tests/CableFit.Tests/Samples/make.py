"""Writes the simulated samples in this folder, each with the library that users write such files with.

The tables hold the tracks that BinaryFormatTests expects, and the stacks the ramps that StackTests does. It needs
numpy, scipy, h5py, pandas, pytables, openpyxl, xlwt, odfpy, ezc3d, tifffile and imagecodecs.
"""

import datetime
import os
from pathlib import Path

import ezc3d
import h5py
import numpy as np
import openpyxl
import pandas as pd
import scipy.io
import tifffile
import xlwt

os.chdir(Path(__file__).parent)
for old in [*Path().glob("*.h5"), *Path().glob("*.mat")]:
    old.unlink()

ROWS, MARKERS = 12, 4
row, marker = np.meshgrid(np.arange(ROWS), np.arange(MARKERS), indexing="ij")
t = np.arange(ROWS) / 10
xyz = np.stack([1 + marker + row / 64, -(1 + marker) / 2 - row / 128, np.full(row.shape, 0.25)], axis=2)
xyz[2, 2] = np.nan
xy = xyz[:, :, :2]
titles = ["t"] + [f"{axis}{number + 1}" for number in range(MARKERS) for axis in "xy"]
table = np.column_stack([t, xy.reshape(ROWS, -1)])
names = ["root", "knot", "midway", "tip"]

np.save("block.npy", xy.astype(">f4"))
np.save("fortran.npy", np.asfortranarray(table))
np.save("fields.npy", np.rec.fromarrays([np.full(ROWS, "note"), *table.T], names=["remark", *titles]))
np.savez("named.npz", t=t, x=xy[:, :, 0], y=xy[:, :, 1], mass=0.3)
np.savez_compressed("rate.npz", positions=xy.transpose(1, 2, 0), fps=10)
np.save("objects.npy", np.array([{"t": 1}], dtype=object))

scipy.io.savemat("matrix.mat", {"data": table, "note": "simulated"})
scipy.io.savemat("structure.mat", {"trial": {"time": t, "X": xy[:, :, 0].T, "Y": xy[:, :, 1].T}}, do_compression=True)
scipy.io.savemat("markers.mat", {"t": t, **{name: xy[:, i] for i, name in enumerate(names)}}, do_compression=True)
residuals = np.concatenate([1000 * xyz, np.ones((ROWS, MARKERS, 1))], axis=2).transpose(1, 2, 0)
labelled = {"Count": MARKERS, "Labels": np.array(names, dtype=object), "Data": residuals}
scipy.io.savemat("qualisys.mat", {"swing": {"FrameRate": 10, "Trajectories": {"Labeled": labelled}}})
scipy.io.savemat("two.mat", {"before": xy, "after": xy}, do_compression=True)
scipy.io.savemat("old.mat", {"data": table}, format="4")
with h5py.File("v73.mat", "w", userblock_size=512) as file:
    for name, values in [("t", t[None, :]), ("points", xy)]:
        file.create_dataset(name, data=values.T).attrs["MATLAB_class"] = np.bytes_("double")
with open("v73.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")

likely = np.concatenate([np.nan_to_num(xy, nan=7), np.where(np.isnan(xy[:, :, :1]), 0.1, 0.9)], axis=2)
coords = ["x", "y", "likelihood"]
one = pd.MultiIndex.from_product([["net"], names, coords], names=["scorer", "bodyparts", "coords"])
several = pd.MultiIndex.from_product([["net"], ["a", "b"], ["knot", "结"], coords])
for name, columns, form in [("deeplabcut", one, "table"), ("animals", several, "table"), ("fixed", one, "fixed")]:
    frame = pd.DataFrame(likely.reshape(ROWS, -1), columns=columns)
    frame.to_hdf(f"{name}.h5", key="df_with_missing", format=form, index=False, complevel=9 if form == "table" else 0)
pd.DataFrame(table, columns=titles).to_hdf("pandas.h5", key="tracks")
with h5py.File("sleap.h5", "w") as file:
    file.create_dataset("tracks", data=xy[:, :, :, None].T, compression="gzip")
    file["node_names"] = [np.bytes_(name) for name in names]
    file["track_names"] = []
with h5py.File("arrays.h5", "w", libver=("v110", "v110")) as file:
    file["swing/time"] = t
    file.create_dataset("swing/points", data=xyz, compression="gzip", shuffle=True)
with h5py.File("big-endian.h5", "w") as file:
    file["points"] = xy.astype(">f8")

book = xlwt.Workbook()
book.add_sheet("Notes").write(0, 0, "simulated")
sheet = book.add_sheet("Tracks")
for i, cells in enumerate([titles, *table.tolist()]):
    for j, cell in enumerate(cells):
        if cell == cell:
            sheet.write(i, j, cell)
book.save("book.xls")
pd.DataFrame(table, columns=titles).to_excel("book.ods", index=False)

book = openpyxl.Workbook()
book.active.append(titles)
for cells in table.tolist():
    clock = datetime.time(microsecond=round(1e6 * (cells[0] % 1)), second=int(cells[0]))
    book.active.append([clock, *(cell if cell == cell else None for cell in cells[1:])])
    book.active.cell(book.active.max_row, 1).number_format = "mm:ss.000"
book.save("clock.xlsx")

trial = ezc3d.c3d()
trial["parameters"]["POINT"]["RATE"]["value"] = [10]
trial["parameters"]["POINT"]["UNITS"]["value"] = ["mm"]
trial["parameters"]["POINT"]["LABELS"]["value"] = names
trial["parameters"]["ANALOG"]["RATE"]["value"] = [20]
trial["parameters"]["ANALOG"]["LABELS"]["value"] = ["force"]
trial["data"]["points"] = np.concatenate([1000 * xyz, np.ones((ROWS, MARKERS, 1))], axis=2).T
trial["data"]["analogs"] = np.full((1, 1, 2 * ROWS), 5.0)
trial.write("trial.c3d")

page, down, across = np.meshgrid(np.arange(3), np.arange(18), np.arange(20), indexing="ij")
ramp = 40 * page + 2 * down + 6 * across
grey = {"photometric": "minisblack"}
tifffile.imwrite("eight.tif", ramp.astype("u1"), compression="lzw", **grey)
tifffile.imwrite("ten.tif", (4 * ramp).astype(">u2"), byteorder=">", imagej=True, metadata={"axes": "TYX"})
tifffile.imwrite("packed.tif", (16 * ramp).astype("u2"), bitspersample=12, **grey)
tifffile.imwrite("tiled.tif", (64 * ramp).astype("u2"), tile=(16, 16), compression="zlib", bigtiff=True, **grey)
tifffile.imwrite("float.tif", (ramp / 256).astype("f4"), compression="zlib", **grey)
red = np.stack([ramp, 0 * ramp, 0 * ramp], axis=3)
tifffile.imwrite("red.tif", (256 * red).astype("u2"), compression="zlib", photometric="rgb")
tifffile.imwrite("planes.tif", red.transpose(0, 3, 1, 2).astype("u1"), photometric="rgb", planarconfig="separate")
tifffile.imwrite("channels.tif", np.zeros((2, 2, 4, 4), "u1"), imagej=True, metadata={"axes": "TCYX"})
