import { ALL_PROPERTIES, EventQueue, Watch } from "../../plugin/events";
import { registry } from "../../plugin/registry";
import { header } from "./header";

/** An editor that has been silent this long is taken to be gone: Carla ends one without closing it. */
const WATCH_SECONDS: f32 = 3;
const FEED_SECONDS: f32 = 1.0 / 120;
/** The bytes of the output queue that feeds leave to MIDI and properties. */
const RESERVED_BYTES: i32 = 16384;

/** Tells the host and the editor of properties, and the editor of feeds. */
export class Reporter {
  private pending: bool = false;
  private framesSinceFeeds: i32 = 0;

  constructor(private readonly sampleRate: f32) {
    // A host that wants the values that an instance starts with asks for them.
    for (let i = 0; i < registry.properties.length; i++) registry.properties[i].$unreported = false;
    for (let i = 0; i < registry.feeds.length; i++) registry.feeds[i].$sampleRate = sampleRate;
  }

  /** Has a property reported, or `ALL_PROPERTIES`; besides those that changed, for which any other index will do. */
  request(index: i32): void {
    for (let i = 0; i < registry.properties.length; i++) {
      if (index == i || index == ALL_PROPERTIES) registry.properties[i].$unreported = true;
    }
    this.pending = true;
  }

  watch(news: Watch): void {
    const isNew = news == Watch.Opened || (news == Watch.StillOpen && registry.watchedFrames <= 0);
    if (isNew) this.request(ALL_PROPERTIES);
    registry.watchedFrames = news == Watch.Closed ? 0 : <i32>(this.sampleRate * WATCH_SECONDS);
  }

  /** Appends events at the last of `frames`. What finds no room goes with the next call. */
  @inline report(queue: EventQueue, frames: i32): void {
    if (this.pending) this.reportProperties(queue, max(frames - 1, 0));
    header.watched = i32(registry.watchedFrames > 0);
    if (header.watched) this.reportFeeds(queue, frames);
  }

  private reportProperties(queue: EventQueue, frame: i32): void {
    this.pending = false;
    for (let i = 0; i < registry.properties.length; i++) {
      const property = registry.properties[i];
      if (property.$unreported) property.$report(queue, frame);
      if (property.$unreported) this.pending = true;
    }
  }

  private reportFeeds(queue: EventQueue, frames: i32): void {
    registry.watchedFrames -= frames;
    this.framesSinceFeeds += frames;
    const due = <f32>this.framesSinceFeeds >= this.sampleRate * FEED_SECONDS;
    if (due) this.framesSinceFeeds = 0;
    for (let i = 0; i < registry.feeds.length; i++)
      registry.feeds[i].$send(queue, max(frames - 1, 0), due, RESERVED_BYTES);
  }
}
