// What passes between the page and its worker. The Rust files in ../src write and read these shapes.

export interface Question {
  channel: string;
  profile: string | null;
  home: string;
  classes: string;
  eab: boolean | null;
  lowPriority: boolean | null;
  lteM: boolean;
  rsrp: number | null;
  attempt: string;
  plmn: string;
  coverage: string;
  core: string;
  broadcastOnly: boolean;
}

export interface Card {
  profile: string;
  home: string | null;
  classes: number[] | null;
  eab: boolean | null;
  lowPriority: boolean | null;
  lteM: boolean;
  notes: string[];
}

export interface Remarks {
  first: string[];
  more: number;
}

export interface Outcome {
  report: string;
  messages: number;
  summary: string;
  errors: Remarks;
  notes: Remarks;
}

export interface Row {
  position: number;
  frame: number;
  time: number;
  title: string;
  channel: string;
  hasFailed: boolean;
  isChanged: boolean;
}

export interface Listing {
  rows: Row[];
  previous: number | null;
  next: number | null;
  before: number;
  matching: number;
}

export interface Line {
  depth: number;
  name: string;
  value: string | null;
  remark: string | null;
  path: string;
  start: number;
  end: number;
  control: { kind: "choice"; options: string[] } | { kind: "text" | "json" };
}

export interface Inspection {
  title: string;
  frame: number;
  channel: string;
  hex: string;
  key: string;
  isChanged: boolean;
  copies: number;
  error: string | null;
  fault: string | null;
  fields: Line[];
  segments: { start: number; end: number; field: number; framing: string | null }[];
}

/** What the worker does. The last three are about the input that was last analysed. */
export interface Calls {
  start(module: ArrayBuffer): void;
  vocabulary(): Record<string, string[]>;
  readCard(file: Blob): Card;
  fieldJson(channel: string, hex: string, path: string): string;
  changeField(channel: string, hex: string, path: string, typed: string): string;
  analyse(input: Blob, name: string, question: Question, changes: Record<string, string>): Outcome;
  list(filter: string, from: number, count: number): Listing | null;
  find(frame: number, channel: string): number | undefined;
  inspect(position: number): Inspection | null;
}

/** A call's result, or a sentence on why it has none, or the share of a file that has been read. */
export type Reply = { result: unknown } | { error: string; hasCrashed: boolean } | { progress: number };
