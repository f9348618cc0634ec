mod forged;
mod partition;
mod period;
mod results;
mod steps;
