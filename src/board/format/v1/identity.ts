export const identity = ``;
