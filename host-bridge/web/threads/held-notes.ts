const [NOTE_OFF, NOTE_ON, CONTROLLER] = [0x80, 0x90, 0xb0];
const [ALL_SOUND_OFF, ALL_NOTES_OFF] = [120, 123];

/** The keys that are down, so that a new instance can go on playing them. */
export class HeldNotes {
  private readonly velocities = new Uint8Array(16 * 128);

  follow(message: ArrayLike<number>): void {
    if (message.length !== 3) return;
    const kind = message[0] & 0xf0;
    const channel = (message[0] & 15) * 128;
    if (kind === NOTE_ON || kind === NOTE_OFF) {
      this.velocities[channel + (message[1] & 127)] = kind === NOTE_ON ? message[2] : 0;
    } else if (kind === CONTROLLER && (message[1] === ALL_SOUND_OFF || message[1] >= ALL_NOTES_OFF)) {
      this.velocities.fill(0, channel, channel + 128);
    }
  }

  replay(send: (message: number[]) => void): void {
    for (let slot = 0; slot < this.velocities.length; slot++) {
      if (this.velocities[slot] > 0) send([NOTE_ON | (slot >> 7), slot & 127, this.velocities[slot]]);
    }
  }

  clear(): void {
    this.velocities.fill(0);
  }
}
