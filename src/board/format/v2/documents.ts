export const documents = ``;
