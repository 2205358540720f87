<?xml version="1.0" encoding="UTF-8"?>
<tv>
  <channel id="arena.example"><display-name>Arena</display-name><display-name>401</display-name></channel>
  <channel id="arena-2.example"><display-name>Arena 2</display-name><display-name>402</display-name></channel>
  <channel id="town-news.example"><display-name>Town News</display-name><display-name>5</display-name></channel>
  <channel id="wild-hour.example"><display-name>Wild Hour</display-name><display-name>12</display-name></channel>
  <channel id="cafe-music.example"><display-name>Café Music</display-name><display-name>30</display-name></channel>
  <channel id="harbour-one.example"><display-name>Harbour One</display-name><display-name>1</display-name></channel>
  <programme start="20270514170000 +0100" stop="20270514180000 +0100" channel="arena.example"><title>Match of the Week</title><category>Sports</category></programme>
  <programme start="20270514180000 +0100" stop="20270514193000 +0100" channel="arena.example"><title>Cycling: Hill Stage</title><category>Sports</category></programme>
  <programme start="20270514193000 +0100" stop="20270514200000 +0100" channel="arena.example"><title>Before the Final</title><category>Sports</category></programme>
  <programme start="20270514200000 +0100" stop="20270514220000 +0100" channel="arena.example"><title>Cup Final</title><category>Sports</category><live/></programme>
  <programme start="20270514220000 +0100" stop="20270514230000 +0100" channel="arena.example"><title>After the Final</title><category>Sports</category></programme>
  <programme start="20270514230000 +0100" stop="20270515000000 +0100" channel="arena.example"><title>Late Darts</title><category>Sports</category></programme>
  <programme start="20270514170000 +0100" stop="20270514190000 +0100" channel="arena-2.example"><title>Athletics</title><category>Sports</category><live/></programme>
  <programme start="20270514190000 +0100" stop="20270514203000 +0100" channel="arena-2.example"><title>Snooker</title><category>Sports</category><live/></programme>
  <programme start="20270514203000 +0100" stop="20270514223000 +0100" channel="arena-2.example"><title>Basketball</title><category>Sports</category><live/></programme>
  <programme start="20270514223000 +0100" stop="20270515000000 +0100" channel="arena-2.example"><title>Classic Goals</title><category>Sports</category><previously-shown/></programme>
  <programme start="20270514170000 +0100" stop="20270514173000 +0100" channel="town-news.example"><title>Headlines</title><category>News</category></programme>
  <programme start="20270514173000 +0100" stop="20270514183000 +0100" channel="town-news.example"><title>Business Hour</title><category>News</category></programme>
  <programme start="20270514183000 +0100" stop="20270514190000 +0100" channel="town-news.example"><title>Weather Week</title><category>News</category></programme>
  <programme start="20270514190000 +0100" stop="20270514193000 +0100" channel="town-news.example"><title>Evening News</title><category>News</category></programme>
  <programme start="20270514193000 +0100" stop="20270514203000 +0100" channel="town-news.example"><title>The Region Today</title><category>News</category></programme>
  <programme start="20270514203000 +0100" stop="20270514220000 +0100" channel="town-news.example"><title>Question Hour</title><category>Talk</category></programme>
  <programme start="20270514220000 +0100" stop="20270514223000 +0100" channel="town-news.example"><title>Late News</title><category>News</category></programme>
  <programme start="20270514223000 +0100" stop="20270515000000 +0100" channel="town-news.example"><title>Night Desk</title><category>News</category></programme>
  <programme start="20270514170000 +0100" stop="20270514180000 +0100" channel="wild-hour.example"><title>Rivers</title><category>Nature</category></programme>
  <programme start="20270514180000 +0100" stop="20270514190000 +0100" channel="wild-hour.example"><title>Life on a Reef</title><category>Nature</category></programme>
  <programme start="20270514190000 +0100" stop="20270514193000 +0100" channel="wild-hour.example"><title>Owls</title><category>Nature</category></programme>
  <programme start="20270514193000 +0100" stop="20270514210000 +0100" channel="wild-hour.example"><title>The Long Migration</title><category>Nature</category></programme>
  <programme start="20270514210000 +0100" stop="20270514220000 +0100" channel="wild-hour.example"><title>Deserts</title><category>Nature</category></programme>
  <programme start="20270514220000 +0100" stop="20270514230000 +0100" channel="wild-hour.example"><title>Volcanoes</title><category>Nature</category><previously-shown/></programme>
  <programme start="20270514230000 +0100" stop="20270515000000 +0100" channel="wild-hour.example"><title>Night Forest</title><category>Nature</category></programme>
  <programme start="20270514170000 +0100" stop="20270514180000 +0100" channel="cafe-music.example"><title>Acoustic Hour</title><category>Music</category></programme>
  <programme start="20270514180000 +0100" stop="20270514193000 +0100" channel="cafe-music.example"><title>New This Week</title><category>Music</category></programme>
  <programme start="20270514193000 +0100" stop="20270514210000 +0100" channel="cafe-music.example"><title>Jazz Club</title><category>Music</category></programme>
  <programme start="20270514210000 +0100" stop="20270514230000 +0100" channel="cafe-music.example"><title>Festival Stage</title><category>Music</category><live/></programme>
  <programme start="20270514230000 +0100" stop="20270515000000 +0100" channel="cafe-music.example"><title>After Hours</title><category>Music</category></programme>
  <programme start="20270514170000 +0100" stop="20270514180000 +0100" channel="harbour-one.example"><title>Quiz Night</title><category>Quiz</category></programme>
  <programme start="20270514180000 +0100" stop="20270514190000 +0100" channel="harbour-one.example"><title>Bake It</title><category>Cooking</category></programme>
  <programme start="20270514190000 +0100" stop="20270514203000 +0100" channel="harbour-one.example"><title>The Lighthouse</title><category>Drama</category></programme>
  <programme start="20270514203000 +0100" stop="20270514213000 +0100" channel="harbour-one.example"><title>Comedy Cellar</title><category>Comedy</category></programme>
  <programme start="20270514213000 +0100" stop="20270514233000 +0100" channel="harbour-one.example"><title>Night Horror</title><category>Horror</category></programme>
  <programme start="20270514233000 +0100" stop="20270515000000 +0100" channel="harbour-one.example"><title>Bargain Basket</title><category>Shopping</category></programme>
</tv>
