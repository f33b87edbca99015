<template><p>All</p></template>
