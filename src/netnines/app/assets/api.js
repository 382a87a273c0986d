// Talks to the server. Requests go one after another, so that it sees them in the user's order.

let last = Promise.resolve();

async function send(path, body) {
  const sent = body === undefined ? {} : { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body) };
  const response = await fetch(path, sent).catch(() => {
    throw new Error("The app has stopped. Start it again, and open the address that it prints.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

function inTurn(path, body) {
  const response = last.then(() => send(path, body));
  last = response.catch(() => {});
  return response;
}

export const call = async (path, body) => (await inTurn(path, body)).json();

export function upload(files, role, number) {
  const query = new URLSearchParams(files.flatMap((file) => [["name", file.name], ["size", file.size]]));
  if (role) query.set("role", role);
  if (number !== undefined) query.set("file", number);
  return call(`upload?${query}`, new Blob(files));
}

// Each answer is tighter than the one before. They end when a newer question is asked.
export async function* answers(view) {
  const reader = (await inTurn("ask", { view })).body.pipeThrough(new TextDecoderStream()).getReader();
  for (let piece, rest = ""; !(piece = await reader.read()).done; ) {
    const lines = (rest + piece.value).split("\n");
    rest = lines.pop();
    for (const line of lines) yield JSON.parse(line);
  }
}

// Gives the error, if there is one.
export async function download(what, name) {
  await last;
  const response = await send("download", { what });
  if (response.headers.get("content-type") === "application/json") return (await response.json()).error;
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
