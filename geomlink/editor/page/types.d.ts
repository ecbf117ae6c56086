// What the editor's Python sends. Coordinates are the mechanism's, with y up.

type Pair = [x: number, y: number];
/** The keys that lead to something in the file. */
type FilePlace = (string | number)[];
type Edit = { kind: string; [key: string]: unknown };
/** What a click meant: a point; or else a place, perhaps on a link. */
type Spot = { at: Pair; point?: string; link?: string };

type Picture = { markup: string; corner: Pair; mm: number; size: Pair };
type Point = { name: string; at: Pair; links: string[] };
type Part = { place: FilePlace; outline: Pair[]; filled: boolean; mark: string };
type Handle = { driver: string; at: Pair; stem: Pair; grip: number; place: FilePlace };
type Input = { name: string; unit: string; value: number; low: number; high: number };
type Transport = Input & { pace: number; loops: boolean; isSketch: boolean; drivers: Input[] };

type Field = {
  type: "text" | "slider" | "choice" | "flag" | "button" | "remark";
  label: string;
  edit: Edit;
  value?: string | boolean;
  unit?: string;
  choices?: string[];
  group?: string;
  /** The edit that lets go of a stated length. */
  release?: Edit;
};
type Column = {
  name: string;
  refusal?: string;
  unit: string;
  values: (number | null)[];
  ticks: [value: number, text: string][];
};
type Plot = { inputs: number[]; across: Column; columns: Column[] };

type Frame = {
  picture: Picture;
  extent: [low: Pair, high: Pair];
  units: string;
  points: Point[];
  parts: Part[];
  /** Why the linkage does not move, and the links that could drive it. */
  lack: string;
  cranks: string[];
  form: { title: string; place: FilePlace; fields: Field[] };
  legend: { colour: string; dashed: boolean; text: string }[];
  notes: string[];
  remarks: string[];
  // Only if it moves:
  handles?: Handle[];
  transport?: Transport;
  readings?: [name: string, value: string][];
  poleLink?: string;
  plot?: Plot;
  /** Each plotted column's value at this pose. */
  now?: Record<string, number | null>;
  /** A step is its caption and its numbers. Each is text on the line and below it, in turn. */
  construction?: { refusal?: string; count: number; steps: string[][][]; error: number };
  freeBodies?: Picture & { refusal?: string };
  // Not while a drag or a move is under way:
  contents?: { place: FilePlace; title: string }[];
  columns?: { title: string; options: [name: string, text: string][] }[];
  usual?: string[];
};

type Settings = {
  tab: string;
  show: string[];
  link: string;
  error: number;
  method: string;
  step: number;
  across: string;
  /** Null until the user has chosen. */
  plotted: string[] | null;
  snaps: boolean;
  box: import("./stage.js").Box | null;
};
/** A picture to trace. Its place is that of its upper left corner. */
type Backdrop = { url: string; at: Pair; width: number; height: number };
type Targets = { curve: Pair[]; closed: boolean; poses: [x: number, y: number, degrees: number][] };

type Replies = {
  hello: {
    kept: { settings?: Settings; picture?: Backdrop | null; targets?: Targets };
    extent: Frame["extent"];
    isEmpty: boolean;
    templates: [name: string, lesson: string][];
    overlays: string[];
    methods: [name: string, title: string][];
    exports: { what: string; title: string; suffixes: string[] }[];
  };
  document: {
    file: string;
    name: string;
    text: string;
    fault: string;
    isSaved: boolean;
    hasChanges: boolean;
    hasClash: boolean;
    canUndo: boolean;
    canRedo: boolean;
  };
  frame: Frame;
  /** Another linkage has taken this one's place. */
  fit: { extent: Frame["extent"] };
  said: { text: string; isRefusal: boolean };
  file: { name: string; data: string };
  search: {
    isRunning: boolean;
    share: number;
    notes: string[];
    cards: { facts: string[]; faults: string[]; picture: Picture }[];
  };
  done: { id: number };
  // The page tells these to itself.
  anew: {};
  closed: {};
};
