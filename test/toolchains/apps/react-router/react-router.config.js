export default { basename: "/shop/", prerender: ["/trips/oslo"] };
