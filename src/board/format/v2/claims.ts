export const claims = ``;
