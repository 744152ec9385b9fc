export const scans = ``;
