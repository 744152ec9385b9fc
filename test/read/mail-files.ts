export function message(body: string, headers: Record<string, string> = {}): string {
  const all = {
    From: "Ines Carvalho <ines@example.org>",
    To: "Pavel Dunmore <pavel@example.org>",
    Date: "Mon, 4 Mar 2019 23:30:00 -0800",
    Subject: "The lease",
    "MIME-Version": "1.0",
    ...headers,
  };
  return `${Object.entries(all)
    .map(([name, value]) => `${name}: ${value}\n`)
    .join("")}\n${body}\n`;
}

export function withAttachments(
  body: string,
  files: [name: string, content: string | Uint8Array, type?: string][],
): string {
  const parts = files.map(([name, content, type = "application/octet-stream"]) => {
    const headers = `Content-Type: ${type}\nContent-Disposition: attachment; filename="${name}"`;
    return `--B\n${headers}\nContent-Transfer-Encoding: base64\n\n${Buffer.from(content).toString("base64")}\n`;
  });
  return message(`--B\nContent-Type: text/plain\n\n${body}\n${parts.join("")}--B--`, {
    "Content-Type": "multipart/mixed; boundary=B",
  });
}

export const mailbox = (...messages: string[]) =>
  messages.map((text) => `From ines@example.org Mon Mar  4 09:00:00 2019\n${text}\n`).join("");
