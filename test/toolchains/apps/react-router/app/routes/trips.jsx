import "../trips.css";
import { Outlet } from "react-router";
import { cities } from "../lib/cities";

export default function Trips() {
  return (
    <div>
      {cities.length}
      <Outlet />
    </div>
  );
}
