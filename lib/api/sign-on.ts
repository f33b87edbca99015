/** Carries an invitation through the round trip to the single sign-on provider. */
export const INVITATION_COOKIE = "chunkscope.invitation";
