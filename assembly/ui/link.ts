import { EVENT_HEADER_BYTES, EventKind, EventQueue, EventRecord, Watch } from "../plugin/events";
import { registry } from "../plugin/registry";
import { Property, PROPERTY_PREFIX_BYTES } from "../plugin/state/property";
import { drawList } from "./draw-list";
import { askHost, RequestKind } from "./requests";

const HEARTBEAT_SECONDS: f64 = 0.5;
/** For this long after an edit, the DSP's reports of that property are echoes of older values. */
const ECHO_SECONDS: f64 = 0.25;

/** Calls `onChange` on the elements that watch `source`. */
export function announce(source: Object): void {
  const all = drawList.all;
  for (let i = 0; i < all.length; i++) if (all[i].$watches(source)) all[i].onChange(source);
}

function sendQueue(queue: EventQueue): void {
  const bytes = new ArrayBuffer(queue.size);
  memory.copy(changetype<usize>(bytes), queue.data, queue.size);
  askHost(RequestKind.SendEvents, 0, 0, bytes);
}

/** Sends the DSP one record, whose payload is the low `size` bytes of `payload`. */
export function sendEvent(kind: EventKind, index: i32, payload: u32 = 0, size: i32 = 0): void {
  const queue = new EventQueue(EVENT_HEADER_BYTES + 8);
  store<u32>(queue.append(kind, index, 0, size), payload);
  sendQueue(queue);
}

/** Keeps the mirror's properties and feeds in step with the DSP's. */
export class DspLink {
  /** Whether the DSP has told the size that the project remembers. */
  knowsSize: bool = false;
  private now: f64 = 0;
  private lastBeat: f64 = NaN;
  /** For each property, until when reports are ignored; or NaN. */
  private readonly quietUntil: StaticArray<f64> = new StaticArray<f64>(registry.properties.length).fill(NaN);

  constructor() {
    for (let i = 0; i < registry.properties.length; i++) registry.properties[i].$unreported = false;
  }

  /** Keeps the DSP sending while the editor can be seen. */
  tick(time: f64, isShown: bool): void {
    this.now = time;
    if (!isShown) this.stopWatching();
    else if (!(time - this.lastBeat < HEARTBEAT_SECONDS)) {
      sendEvent(EventKind.Watch, isNaN(this.lastBeat) || !this.knowsSize ? Watch.Opened : Watch.StillOpen);
      this.lastBeat = time;
    }
    for (let i = 0; i < this.quietUntil.length; i++) {
      if (!(time >= this.quietUntil[i])) continue;
      this.quietUntil[i] = NaN;
      sendEvent(EventKind.PropertyRequest, i);
    }
  }

  stopWatching(): void {
    if (!isNaN(this.lastBeat)) sendEvent(EventKind.Watch, Watch.Closed);
    this.lastBeat = NaN;
  }

  /** Sends the properties that the editor has set on the mirror. */
  sendEdits(): void {
    for (let i = 0; i < registry.properties.length; i++) {
      const property = registry.properties[i];
      if (!property.$unreported) continue;
      const queue = new EventQueue(EVENT_HEADER_BYTES + PROPERTY_PREFIX_BYTES + property.$size + 4);
      property.$report(queue, 0);
      sendQueue(queue);
      this.quietUntil[i] = this.now + ECHO_SECONDS;
      announce(property);
    }
  }

  /** Takes a record from the DSP. Says whether it changed a property. */
  receive(event: EventRecord): bool {
    const index = <i32>event.index;
    if (event.kind == EventKind.Feed && index < registry.feeds.length) {
      registry.feeds[index].$receive(event.payload, event.size >> 2);
      announce(registry.feeds[index]);
    }
    if (event.kind != EventKind.Property || index >= registry.properties.length) return false;
    return isNaN(this.quietUntil[index]) && this.receiveProperty(registry.properties[index], event);
  }

  private receiveProperty(property: Property, event: EventRecord): bool {
    const hadFailed = property.$loadFailed;
    if (!property.$receive(event)) return false;
    if (property == registry.editorSize) this.knowsSize = true;
    property.$loadFailed = load<u16>(event.payload, 2) != 0;
    const changed = property.$unreported || property.$loadFailed != hadFailed;
    property.$unreported = false;
    if (changed) announce(property);
    return changed;
  }
}
