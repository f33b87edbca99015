"use client";

import "./trips.css";
import { cities } from "../../../lib/cities";

export default function Trips({ children }) {
  return (
    <div>
      {cities.length}
      {children}
    </div>
  );
}
