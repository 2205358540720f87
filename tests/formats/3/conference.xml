<?xml version='1.0' encoding='utf-8'?>
<schedule>
  <generator name="cpsched" />
  <version>2026-12-20 03:45:03</version>
  <conference>
    <title>Conference</title>
    <acronym>conference</acronym>
    <start>2027-05-15</start>
    <end>2027-05-16</end>
    <days>2</days>
    <timeslot_duration>01:00</timeslot_duration>
    <time_zone_name>UTC</time_zone_name>
  </conference>
  <day index="1" date="2027-05-15" start="2027-05-15T10:00:00+00:00" end="2027-05-15T16:00:00+00:00">
    <room name="Hall">
      <event id="1" guid="a51f8802-e749-5b5e-bec4-f518612057c6">
        <date>2027-05-15T10:00:00+00:00</date>
        <start>10:00</start>
        <duration>00:30</duration>
        <room>Hall</room>
        <title>Opening</title>
        <track />
        <type />
        <abstract />
        <persons>
          <person id="5">Speaker 1</person>
        </persons>
      </event>
      <event id="2" guid="e994ba5b-716e-5e43-a9fb-44b853ebcc4b">
        <date>2027-05-15T11:00:00+00:00</date>
        <start>11:00</start>
        <duration>01:00</duration>
        <room>Hall</room>
        <title>Seed saving</title>
        <track>Gardens</track>
        <type />
        <abstract />
        <persons>
          <person id="1">Speaker 2</person>
          <person id="6">Speaker 3</person>
        </persons>
      </event>
      <event id="3" guid="0f3fc941-c2eb-5e89-95bf-82ab977a4b55">
        <date>2027-05-15T14:00:00+00:00</date>
        <start>14:00</start>
        <duration>00:45</duration>
        <room>Hall</room>
        <title>Composting</title>
        <track>Gardens</track>
        <type />
        <abstract />
        <persons>
          <person id="6">Speaker 3</person>
        </persons>
      </event>
    </room>
    <room name="Workshop">
      <event id="4" guid="eeec7f91-57f7-55ea-a0b3-49ea0a2ac5f2">
        <date>2027-05-15T14:00:00+00:00</date>
        <start>14:00</start>
        <duration>02:00</duration>
        <room>Workshop</room>
        <title>Bike repair</title>
        <track>Repair</track>
        <type />
        <abstract />
        <persons>
          <person id="7">Speaker 4</person>
        </persons>
      </event>
    </room>
  </day>
  <day index="2" date="2027-05-16" start="2027-05-16T10:00:00+00:00" end="2027-05-16T16:00:00+00:00">
    <room name="Hall">
      <event id="6" guid="7a035346-743d-5fe2-9eb6-71f5771cc210">
        <date>2027-05-16T14:00:00+00:00</date>
        <start>14:00</start>
        <duration>01:00</duration>
        <room>Hall</room>
        <title>What next</title>
        <track />
        <type />
        <abstract />
        <persons>
          <person id="5">Speaker 1</person>
        </persons>
      </event>
    </room>
    <room name="Workshop">
      <event id="5" guid="4f37fb66-7d3c-510a-9f63-fd3b8be5e325">
        <date>2027-05-16T11:00:00+00:00</date>
        <start>11:00</start>
        <duration>01:00</duration>
        <room>Workshop</room>
        <title>Mending clothes</title>
        <track>Repair</track>
        <type />
        <abstract />
        <persons>
          <person id="2">Speaker 5</person>
        </persons>
      </event>
    </room>
  </day>
</schedule>
