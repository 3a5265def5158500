// SMS centres on the npm package smpp, which does all the encoding and decoding. sms_centre.py drives them.
const readline = require("readline");
const smpp = require("smpp");

const centres = [];

function open(options) {
  const centre = {faults: [], binds: [], submits: [], others: [], unanswered: 0, mostUnanswered: 0, ...options};
  centre.server = smpp.createServer(options.tls || {}, (session) => {
    session.socket.setNoDelay(true);
    session.on("error", () => session.destroy());
    session.on("pdu", (pdu) => pdu.isResponse() || session.isDeaf || serve(centre, session, pdu));
  });
  return new Promise((resolve) => centre.server.listen(0, "127.0.0.1", () => {
    resolve({number: centres.push(centre) - 1, port: centre.server.address().port});
  }));
}

function serve(centre, session, pdu) {
  if (pdu.command.startsWith("bind_")) {
    centre.binds.push(pdu);
    session.role = pdu.password === centre.password && pdu.command;
    session.send(pdu.response({command_status: session.role ? 0 : smpp.ESME_RINVPASWD}));
  } else if (pdu.command === "submit_sm") {
    submit(centre, session, pdu);
  } else {
    centre.others.push(pdu.command);
    session.send(pdu.response());
  }
}

function submit(centre, session, pdu) {
  const maySend = ["bind_transceiver", "bind_transmitter"].includes(session.role);
  const fault = maySend ? centre.faults.shift() : smpp.ESME_RINVBNDSTS;
  if (fault === "silence") return;
  if (fault === "hang up") return session.destroy();
  if (fault === "nonsense") return session.socket.write("HTTP/1.1 400 Bad Request\r\n\r\n");
  if (fault) return session.send(pdu.response({command_status: fault}));
  const id = (0xa0 + centre.submits.length).toString(16).toUpperCase().padStart(8, "0");
  const {message, udh} = pdu.short_message;
  centre.submits.push({...pdu, id, at: Date.now(), text: message, udh: udh && udh[0].toString("hex")});
  centre.mostUnanswered = Math.max(centre.mostUnanswered, ++centre.unanswered);
  const answer = () => {
    centre.unanswered--;
    session.send(pdu.response({message_id: id}));
    if (centre.reports && pdu.registered_delivery) {
      const short_message = `id:${id} sub:001 dlvrd:001 stat:${centre.reports} err:000 text:`;
      orders.ask(centre, "deliver_sm", {esm_class: 4, source_addr: pdu.destination_addr, short_message});
    }
  };
  // Later requests overtake earlier ones.
  if (centre.delay) setTimeout(answer, centre.delay * (1 + (centre.submits.length % 3)));
  else answer();
}

const orders = {
  get: (centre, name) => centre[name],
  fail: (centre, ...faults) => centre.faults.push(...faults),
  deafen: (centre) => centre.server.sessions.forEach((session) => { session.isDeaf = true; }),
  hang_up: (centre) => centre.server.sessions.slice().forEach((session) => session.destroy()),
  close(centre) {
    orders.hang_up(centre);
    centre.server.close();
  },
  ask(centre, command, fields) {
    const session = centre.server.sessions.find((one) => one.role && one.role !== "bind_transmitter");
    if (fields.udh) fields.short_message = {udh: Buffer.from(fields.udh, "hex"), message: fields.short_message};
    return new Promise((resolve) => {
      if (!session) return resolve("not bound");
      session[command](fields, (answer) => resolve(answer.command_status));
      setTimeout(resolve, 20000, "no answer");
    });
  },
};

readline.createInterface({input: process.stdin}).on("close", process.exit).on("line", async (line) => {
  const [order, target, ...given] = JSON.parse(line);
  const result = order === "open" ? open(target) : orders[order](centres[target], ...given);
  console.log(JSON.stringify((await result) ?? null));
});
