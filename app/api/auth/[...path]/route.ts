import { answerAuth } from "@/lib/server/routing/auth-route";

export { answerAuth as GET, answerAuth as POST };
