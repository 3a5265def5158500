// Sound from a microphone or a file, in a form that the hub can read.

const RATE = 22050;
const READ_BY_HUB = /\.(wav|mp3|ogg|opus|flac)$/i;
export const MOST_SECONDS = 295; // Just within what the hub takes.

// Resolves once it is recording, to a function that stops and gives what was recorded.
export async function startRecording() {
  const stream = await navigator.mediaDevices.getUserMedia({ audio: true });
  const recorder = new MediaRecorder(stream);
  const recorded = new Promise((resolve) => (recorder.ondataavailable = ({ data }) => resolve(data)));
  recorder.start();
  return () => {
    recorder.stop();
    for (const track of stream.getTracks()) track.stop();
    return recorded;
  };
}

// Browsers and phones record in WebM or MP4, which only the browser can decode.
export async function readable(file) {
  if (READ_BY_HUB.test(file.name ?? "")) return file;
  const sound = await new OfflineAudioContext(1, 1, RATE).decodeAudioData(await file.arrayBuffer());
  const channels = Array.from({ length: sound.numberOfChannels }, (_, n) => sound.getChannelData(n));
  const mixed = (at) => channels.reduce((sum, channel) => sum + channel[at], 0) / channels.length;
  const samples = Int16Array.from({ length: sound.length }, (_, at) => Math.max(-1, Math.min(1, mixed(at))) * 32767);
  const [long, short] = [(...n) => Uint32Array.from(n), (...n) => Uint16Array.from(n)];
  const format = ["fmt ", long(16), short(1, 1), long(RATE, RATE * 2), short(2, 16)];
  return new Blob(["RIFF", long(36 + samples.byteLength), "WAVE", ...format, "data", long(samples.byteLength), samples]);
}
