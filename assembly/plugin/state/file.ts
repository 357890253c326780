import { decodeAudio } from "../../codecs";
import { Channel } from "../../dsp/channel";
import { EventRecord } from "../events";
import { ValueType } from "./property";
import { TextProperty } from "./text";

const MAX_PATH_BYTES: i32 = 4096;

class FilePropertyOptions {
  id: string = "";
  name: string = "";
  /** What file pickers offer, such as ["txt", "scl"]. */
  extensions: string[] = [];
}

/**
 * A file that the project refers to. It is read before `prepare`, off the audio thread. Choosing another file makes a
 * new instance of the plugin, which takes over with a crossfade. The path of a missing file is kept.
 */
export class FileProperty extends TextProperty {
  private $bytes: Uint8Array = new Uint8Array(0);
  readonly extensions: string[];
  /** @internal How often the path was set since this instance loaded its file. */
  $pathChanges: i32 = 0;

  constructor(options: FilePropertyOptions) {
    super(ValueType.Path, options.id, options.name, MAX_PATH_BYTES);
    this.extensions = options.extensions;
  }

  /** The file's content. It is empty if there is no file. */
  @inline get bytes(): Uint8Array {
    return this.$bytes;
  }

  /** The path, or "" for none. Allocates. */
  get path(): string {
    return this.$readText();
  }

  /** [editor] Chooses another file. */
  set path(path: string) {
    this.$writeText(path);
    if (this.$loadFailed) this.$touch();
  }

  /** Whether there is a path whose file is missing or unreadable. */
  @inline get failed(): bool {
    return this.$loadFailed;
  }

  /** @internal Takes the file's content, and returns what is wrong with it, or null. */
  $load(content: Uint8Array): string | null {
    this.$bytes = content;
    return null;
  }

  /** @internal Choosing a missing file again tries it again. */
  $receive(event: EventRecord): bool {
    const isLegal = super.$receive(event);
    if (isLegal && this.$loadFailed) this.$touch();
    return isLegal;
  }

  /** @internal */
  protected $touch(): void {
    super.$touch();
    this.$pathChanges++;
    this.$loadFailed = false;
  }
}

class AudioFilePropertyOptions {
  id: string = "";
  name: string = "";
  /** A longer file fails to load. */
  maxSeconds: i32 = i32.MAX_VALUE;
}

/** A WAV, AIFF or FLAC file, decoded before `prepare`. Its `bytes` are not kept. */
export class AudioFileProperty extends FileProperty {
  private $channels: Channel[] = [];
  private $sampleRate: f32 = 0;
  private $frames: i32 = 0;
  private readonly $maxSeconds: i32;

  constructor(options: AudioFilePropertyOptions) {
    super({ id: options.id, name: options.name, extensions: ["wav", "flac", "aif", "aiff", "aifc"] });
    this.$maxSeconds = options.maxSeconds;
  }

  /** The samples at the file's own rate. There are no channels if there is no file. */
  @inline get channels(): Channel[] {
    return this.$channels;
  }


  @inline get sampleRate(): f32 {
    return this.$sampleRate;
  }


  @inline get frames(): i32 {
    return this.$frames;
  }

  /** @internal */
  $load(content: Uint8Array): string | null {
    const audio = decodeAudio(content);
    if (audio.error) return audio.error;
    if (<f64>audio.frames > <f64>this.$maxSeconds * audio.sampleRate) {
      return "it is longer than the " + this.$maxSeconds.toString() + " s that this plugin takes";
    }
    this.$channels = audio.channels;
    this.$sampleRate = audio.sampleRate;
    this.$frames = audio.frames;
    return null;
  }
}
