export const registers = ``;
