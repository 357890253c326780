/** What an editor can ask of its host. docs/editor-abi.md describes each. */
export enum RequestKind {
  BeginGesture = 1,
  SetParam,
  EndGesture,
  SendEvents,
  Resize,
  ChooseFile,
  ListFolder,
}

/** Hosts read the first five fields. */
export class Request {
  kind: RequestKind = RequestKind.Resize;
  index: i32 = 0;
  value: f32 = 0;
  bytes: ArrayBuffer | null = null;
  size: i32 = 0;
}

/** What the host has yet to take, oldest first. */
@lazy export const requests: Request[] = [];

export function askHost(kind: RequestKind, index: i32 = 0, value: f32 = 0, bytes: ArrayBuffer | null = null): void {
  requests.push({ kind, index, value, bytes, size: bytes ? bytes.byteLength : 0 });
}
