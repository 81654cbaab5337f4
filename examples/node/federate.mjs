// A federate's side of labfed's wire protocol (docs/protocol.md), for any model.
import { readFileSync } from "node:fs";
import { decode, encode } from "@msgpack/msgpack";
import { Dealer } from "zeromq";

export const NEVER = Number.MAX_SAFE_INTEGER;
const VERSION = 1;
const LARGEST_PIECE = 2 ** 20 - 1;
const JOIN_LIMIT = 600_000;

function connect(address, keyFile) {
  const socket = new Dealer({
    sendHighWaterMark: 0,
    receiveHighWaterMark: 0,
    heartbeatInterval: 1000,
    heartbeatTimeout: 10_000,
    receiveTimeout: JOIN_LIMIT,
    linger: 0,
  });
  if (keyFile) {
    const keys = JSON.parse(readFileSync(keyFile, "utf8"));
    socket.curveSecretKey = keys.secret_key;
    socket.curvePublicKey = keys.public_key;
    socket.curveServerKey = keys.coordinator_key;
  }
  const leave = (why) => () =>
    // The pause lets a last message be read first.
    setTimeout(() => {
      console.error(why);
      process.exit(1);
    }, 1000).unref();
  socket.events.on("disconnect", leave("the coordinator has gone, or the keys are wrong"));
  socket.events.on("handshake:error:auth", leave("the coordinator refused this key"));
  socket.connect(address.includes("://") ? address : `tcp://${address}`);
  return socket;
}

async function send(socket, ...message) {
  const bytes = encode(message);
  for (let start = 0; start < bytes.length; start += LARGEST_PIECE) {
    const end = start + LARGEST_PIECE;
    await socket.send(Buffer.concat([Buffer.of(end < bytes.length ? 1 : 0), bytes.subarray(start, end)]));
  }
}

async function receive(socket) {
  const pieces = [];
  for (;;) {
    const [part] = await socket.receive();
    pieces.push(part.subarray(1));
    if (part[0] === 0) return decode(Buffer.concat(pieces));
  }
}

// `build(setup)` returns a model with `now`, `advance(inbox, until)` and `finish()`.
export async function serve({ name, address, keyFile, build }) {
  const socket = connect(address, keyFile);
  let model = null;
  let failure = null;
  try {
    await send(socket, "join", VERSION, name, "", "");
    for (;;) {
      const [kind, first, second] = await receive(socket);
      if (kind === "refused" || kind === "stop") {
        if (failure || first) throw failure ?? new Error(`${kind}: ${first}`);
        return;
      }
      if (failure) continue;
      const began = performance.now();
      const seconds = () => (performance.now() - began) / 1000;
      try {
        if (kind === "start") {
          model = build(first);
        } else if (kind === "advance") {
          const { outbox, nextEvent, promise = 0 } = model.advance(second, first);
          await send(socket, "reply", first, outbox, nextEvent, promise, seconds());
        } else if (kind === "finish") {
          await send(socket, "records", model.finish(), seconds());
        } else if (kind === "ignored") {
          throw new Error(`the coordinator could not use a message: ${first}`);
        }
      } catch (error) {
        failure = error;
        await send(socket, "failed", model?.now ?? 0, String(error.stack ?? error));
      }
    }
  } finally {
    socket.close();
  }
}
