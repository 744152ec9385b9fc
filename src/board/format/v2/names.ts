export const names = ``;
