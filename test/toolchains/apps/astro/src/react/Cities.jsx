import { useState } from "react";
import { cities } from "../lib/cities";

export default function Cities() {
  const [shown] = useState(cities);
  return <p>{shown.length}</p>;
}
