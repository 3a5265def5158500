// The sound. A browser lets a page play none until someone has pressed something on it.

const RING_SECONDS = 60;
const TONES_HZ = [660, 880]; // Not the pair of the Emergency Alert System, which sets receivers off.
const TONE_SECONDS = 0.5;

export class Alarm {
  #audio = new AudioContext();
  #store = `tocsin-heard${location.search}`;
  #heard = this.#recall();
  #due = [];
  #stop = null;

  constructor(changed) {
    this.changed = changed;
    this.#audio.onstatechange = () => this.#ringIfDue();
  }

  get isBlocked() { return this.#audio.state !== "running"; }
  get isRinging() { return this.#stop !== null; }

  unblock() { this.#audio.resume(); }

  // The keys of all that deserve an alarm now. One that could not be sounded stays due.
  follow(keys) {
    if (this.#due.length && !keys.length) this.silence();
    this.#due = keys;
    // A warning that is taken off this place and later put back is news again.
    if (this.#heard.some((key) => !keys.includes(key))) this.#remember(this.#heard.filter((key) => keys.includes(key)));
    this.#ringIfDue();
  }

  ring(seconds, tones = TONES_HZ) {
    if (this.isBlocked) return;
    this.silence();
    const [voice, volume, now] = [this.#audio.createOscillator(), this.#audio.createGain(), this.#audio.currentTime];
    voice.type = "square";
    volume.gain.value = 0.4;
    for (let step = 0; step * TONE_SECONDS < seconds; step++) {
      voice.frequency.setValueAtTime(tones[step % tones.length], now + step * TONE_SECONDS);
    }
    voice.connect(volume).connect(this.#audio.destination);
    voice.onended = () => this.silence();
    voice.start();
    voice.stop(now + seconds);
    this.#stop = () => { voice.onended = null; voice.stop(); };
    this.changed();
  }

  silence() {
    this.#stop?.();
    this.#stop = null;
    this.changed();
  }

  #ringIfDue() {
    if (!this.isBlocked && this.#due.some((key) => !this.#heard.includes(key))) {
      this.#remember(this.#due);
      this.ring(RING_SECONDS);
    }
    this.changed();
  }

  // Without storage, a reload sounds the alarm again, which is the safer mistake.
  #recall() {
    try { return JSON.parse(localStorage.getItem(this.#store)) ?? []; } catch { return []; }
  }

  #remember(keys) {
    this.#heard = keys;
    try { localStorage.setItem(this.#store, JSON.stringify(keys)); } catch {}
  }
}
