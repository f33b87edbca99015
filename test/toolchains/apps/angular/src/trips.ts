import { Component } from "@angular/core";
import { cities } from "./lib/cities";

@Component({ selector: "shop-trips", template: "<p>{{ cities.length }}</p>" })
export class Trips {
  cities = cities;
}
