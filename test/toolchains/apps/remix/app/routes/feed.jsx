export const loader = () => new Response("feed");
