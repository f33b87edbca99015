export const load = () => ({ name: "Me" });
