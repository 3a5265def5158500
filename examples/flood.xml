<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>flood-1</identifier>
  <sender>gauges@example.org</sender>
  <sent>2026-01-15T09:00:00-05:00</sent>
  <status>Actual</status>
  <msgType>Alert</msgType>
  <scope>Public</scope>
  <info>
    <language>en</language>
    <category>Met</category>
    <event>Flood</event>
    <urgency>Immediate</urgency>
    <severity>Severe</severity>
    <certainty>Observed</certainty>
    <senderName>Island Warning Centre</senderName>
    <headline>The river is flooding</headline>
    <instruction>Go to high ground now.</instruction>
    <area>
      <areaDesc>Riverside</areaDesc>
      <geocode><valueName>ISLAND</valueName><value>RIV</value></geocode>
    </area>
  </info>
  <info>
    <language>es</language>
    <category>Met</category>
    <event>Inundación</event>
    <urgency>Immediate</urgency>
    <severity>Severe</severity>
    <certainty>Observed</certainty>
    <senderName>Island Warning Centre</senderName>
    <headline>El río se desborda</headline>
    <instruction>Suba ya a un lugar alto.</instruction>
    <area>
      <areaDesc>Riverside</areaDesc>
      <geocode><valueName>ISLAND</valueName><value>RIV</value></geocode>
    </area>
  </info>
</alert>
