"use client";

import { sights } from "../../../../lib/sights";

export default function Sights() {
  return <p onClick={() => import("../../../../lib/reviews").then(console.log)}>{sights.length}</p>;
}
