import "../trips.css";
import { Outlet } from "@remix-run/react";
import { cities } from "../lib/cities";

export default function Trips() {
  return (
    <div>
      {cities.length}
      <Outlet />
    </div>
  );
}
