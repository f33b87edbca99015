import "../trips.css";
import { cities } from "../lib/cities";

export default function Trips(props) {
  return (
    <div>
      {cities.length}
      {props.children}
    </div>
  );
}
