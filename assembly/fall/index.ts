export { evaporationDbKm } from './evaporation';
export { expectedHumidity } from './humidity';
