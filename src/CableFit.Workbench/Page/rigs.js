// The rigs that can be picked. A rig is no key: it is what the keys come to.

import { bench } from "./bench.js";
import { allKeys, partTables } from "./keys.js";

/** @import { Changes } from "./api.js" */

/**
 * @typedef {object} Rig
 * @property {string} id Also its sketch's.
 * @property {string} name
 * @property {string} advice
 * @property {() => boolean} isSet
 * @property {() => Changes} sets What picking it sets, unless the user had given those keys for it before.
 * @property {string[]} owns Further keys that go when another is picked.
 * @property {string[]} [tables] Repeated tables that go then too.
 * @property {string[]} excludes Keys that it cannot have.
 * @property {string[]} fields Those that are shown first.
 */

const masses = ["cable.mass_per_length", "cable.mass"];
const cable = ["cable.length", "cable.mass_per_length"];
const loaded = [...cable, "cable.tip_mass", "load.offset"];
const load = ["cable.tip_mass", "load.offset", "load.inertia", "load.volume", "load.drag_area", "load.added_mass"];
const drives = ["root.follow", "root.path", "root.point", "far_end.follow", "far_end.path"];
const arm = ["arm.table", "arm.up"];
const farEnd = ["far_end.type", "far_end.at", "far_end.angle", "far_end.azimuth"];

/** @type {(name: string, ...values: string[]) => boolean} */
const isOneOf = (name, ...values) => values.includes(bench.setting(name).toLowerCase());

/** @type {() => boolean} Alone, or with a cable that it carries. */
export const hasMechanism = () =>
  partTables.some((table) => bench.experiment?.entries[table]) || arm.some((name) => bench.setting(name));

/** @returns {string} Level, towards the side on which the tracks lie. */
function levelAngle() {
  const { tracks } = bench;
  const [root, tip] = [tracks?.answer.root, tracks?.handle(tracks.end - 1, tracks.markers - 1)];
  return root && tip && tip[0] < root[0] ? "-90 deg" : "90 deg";
}

/** @type {Rig[]} Of two that are both set, the later one is taken. */
export const rigs = [
  {
    id: "hanging",
    name: "Hanging",
    advice: "",
    isSet: () => true,
    sets: () => ({}),
    owns: [],
    excludes: [],
    fields: loaded,
  },
  {
    id: "sideways",
    name: "Clamped sideways",
    advice: "Level is 90° to the right, or −90° to the left.",
    isSet: () => isOneOf("root.type", "clamped") && Boolean(bench.number("root.angle")),
    sets: () => ({ "root.type": "clamped", "root.angle": levelAngle() }),
    owns: [],
    excludes: [],
    fields: [...loaded, "root.angle"],
  },
  {
    id: "span",
    name: "Span",
    advice: "Measure the length along the sagging cable. The last marker is on the far end.",
    isSet: () => isOneOf("far_end.type", "pinned", "clamped") || Boolean(bench.setting("far_end.at")),
    sets: () => ({ "far_end.type": "pinned" }),
    owns: [...farEnd, "start.pluck", "start.pluck_at", "start.pluck_force"],
    excludes: [...load, "far_end.force", "start.tip", "start.tip_velocity"],
    fields: [...cable, "far_end.type", "far_end.at"],
  },
  {
    id: "driven",
    name: "Driven end",
    advice: "An end that is moved needs a marker: list 0 for the root, or the whole length for the far end.",
    isSet: () => drives.some((name) => !isOneOf(name, "", "false")),
    sets: () => ({ "root.follow": "true" }),
    owns: [...drives, ...farEnd, ...arm],
    tables: partTables,
    excludes: [],
    fields: [...loaded, "markers.at", "root.follow", "far_end.follow"],
  },
  {
    id: "hub",
    name: "Hub",
    advice: "Record it at rest, and then through a known pulse of torque.",
    isSet: () => isOneOf("root.type", "hub"),
    sets: () => ({ "root.type": "hub", "root.angle": "90 deg", "environment.gravity": "0" }),
    owns: ["root.inertia", "root.torque", "root.friction", "root.damping"],
    excludes: ["environment.dimensions"],
    fields: [...loaded, "root.inertia", "root.torque", "environment.gravity"],
  },
  {
    id: "pendulum",
    name: "Pendulum of unknown length",
    advice: "The period gives the length, up to the centre of the bob. The string counts as weightless.",
    isSet: () => bench.setting("cable.links") === "1" && bench.setting("fit.free").includes("cable.length"),
    sets: () => ({
      "cable.mass_per_length": "0",
      "cable.links": "1",
      "root.type": "pinned",
      "markers.count": "1",
      "fit.free": "cable.length, root.damping",
    }),
    owns: [],
    excludes: ["cable.length", ...masses, "load.offset", "markers.at"],
    fields: ["cable.tip_mass"],
  },
  {
    id: "rods",
    name: "Linked rods",
    advice: "The fit finds each joint's damping. The joints have no springs.",
    isSet: () => Boolean(bench.experiment?.entries.link),
    sets: () => ({
      "link[1]": "new",
      "link[2]": "new",
      "root.type": "pinned",
      "cable.bending_stiffness": "0",
      "fit.free": "joints.damping",
    }),
    tables: ["link"],
    owns: ["joints.stiffness", "joints.damping", "markers.at"],
    excludes: [
      "cable.length",
      ...masses,
      "cable.links",
      "cable.rest_curvature",
      "cable.drag",
      "cable.diameter",
      "markers.at",
    ],
    fields: ["markers.at"],
  },
  {
    id: "mechanism",
    name: "Mechanism",
    advice: "Give all places in one pose, with x to the right and y up. List the points in the order of the markers.",
    isSet: () => Boolean(bench.experiment?.isMechanism),
    sets: () => ({ "body[1]": "new", "joint[1]": "new", "point[1]": "new" }),
    owns: [...arm, "fit.free"],
    tables: partTables,
    excludes: ["fit.free", ...allKeys.filter((key) => !key.suitsMechanism).map((key) => key.key)],
    fields: ["fit.free"],
  },
];

/** @type {() => Rig} */
export const currentRig = () => rigs.findLast((rig) => rig.isSet()) ?? rigs[0];
