#!/bin/sh
# Draws the simulated sample from the model. Usage: simulated.sh > simulated.csv
exec "${COMPCLUST:-compclust}" simulate -o - --window "$(dirname "$0")/../england.geojson" --crs EPSG:27700 \
  --sigma 4 --lambda 450 --p 0.5,0.25,0.15,0.07,0.03,0,0,0,0,0,0,0,0 --seed 1
