<?xml version="1.0" encoding="UTF-8"?>
<schedule>
  <conference>
    <title>Town Weekend</title>
    <time_zone_name>Europe/Berlin</time_zone_name>
  </conference>
  <day index="1" date="2027-05-15">
    <room name="Hall">
      <event id="1">
        <start>10:00</start><duration>00:30</duration><title>Opening</title><track></track>
        <persons><person id="1">Speaker 1</person></persons>
      </event>
      <event id="2">
        <start>10:30</start><duration>00:45</duration><title>Seed saving</title><track>Gardens</track>
        <persons><person id="2">Speaker 2</person></persons>
      </event>
      <event id="3">
        <start>11:15</start><duration>00:45</duration><title>Composting</title><track>Gardens</track>
        <persons><person id="3">Speaker 3</person></persons>
      </event>
      <event id="4">
        <start>13:30</start><duration>00:30</duration><title>What next</title><track></track>
        <persons><person id="1">Speaker 1</person></persons>
      </event>
    </room>
    <room name="Workshop">
      <event id="5">
        <start>10:30</start><duration>01:00</duration><title>Bike repair</title><track>Repair</track>
        <persons><person id="2">Speaker 2</person></persons>
      </event>
      <event id="6">
        <start>11:30</start><duration>00:30</duration><title>Mending clothes</title><track>Repair</track>
        <persons><person id="4">Speaker 4</person></persons>
      </event>
      <event id="7">
        <start>13:00</start><duration>01:00</duration><title>Tool library</title><track>Repair</track>
        <persons><person id="5">Speaker 5</person></persons>
      </event>
    </room>
  </day>
</schedule>
