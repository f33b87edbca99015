export const GET = () => "pong";
