function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/**
 * A request in which the named tools are declared not strict, or undefined if it needs no change. On a Codex login pi
 * leaves that open, and the service then makes the model fill in every argument. Declaring them strict would not do:
 * that forbids the arguments that only `help` lists.
 */
export function withOptionalArguments(payload: unknown, names: string[]): object | undefined {
  const isLeftOpen = (tool: unknown): tool is object =>
    isObject(tool) && tool.strict === null && names.includes(String(tool.name));
  if (!isObject(payload) || !Array.isArray(payload.tools) || !payload.tools.some(isLeftOpen)) return undefined;
  return {
    ...payload,
    tools: payload.tools.map((tool: unknown) => (isLeftOpen(tool) ? { ...tool, strict: false } : tool)),
  };
}
