<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>demo</identifier>
  <sender>dispatch@county.example.org</sender>
  <sent>2026-06-01T14:15:00-05:00</sent>
  <status>Actual</status>
  <msgType>Alert</msgType>
  <scope>Public</scope>
  <code>IPAWSv1.0</code>
  <note>Made up for the demo. There is no leak.</note>
  <info>
    <language>en-US</language>
    <category>CBRNE</category>
    <event>Ammonia gas</event>
    <responseType>Shelter</responseType>
    <urgency>Immediate</urgency>
    <severity>Severe</severity>
    <certainty>Observed</certainty>
    <eventCode><valueName>SAME</valueName><value>SPW</value></eventCode>
    <expires>2026-06-01T17:15:00-05:00</expires>
    <senderName>Demo County Sheriff</senderName>
    <headline>Ammonia leak in Aitkin: shelter in place now</headline>
    <description>A rail car is leaking ammonia in the city of Aitkin. The gas burns eyes and lungs, and is drifting east.</description>
    <instruction>Go indoors now. Shut doors and windows. Turn off fans, heating and cooling.</instruction>
    <parameter><valueName>WEAHandling</valueName><value>Imminent Threat</value></parameter>
    <parameter><valueName>EAS-ORG</valueName><value>CIV</value></parameter>
    <parameter><valueName>BLOCKCHANNEL</valueName><value>NWEM</value></parameter>
    <parameter><valueName>CMAMtext</valueName><value>Demo County Sheriff: Go indoors now. Ammonia gas in this area for the next 3 hours</value></parameter>
    <parameter><valueName>CMAMlongtext</valueName><value>Demo County Sheriff: Go indoors now. Shut doors and windows. Turn off fans, heating and cooling. A rail car is leaking ammonia gas in Aitkin, and it is drifting east. Stay in for the next 3 hours</value></parameter>
    <area>
      <areaDesc>Aitkin and east of it</areaDesc>
      <polygon>46.51,-93.76 46.57,-93.75 46.62,-93.6 46.54,-93.53 46.47,-93.62 46.51,-93.76</polygon>
      <geocode><valueName>SAME</valueName><value>027001</value></geocode>
    </area>
  </info>
  <info>
    <language>es-US</language>
    <category>CBRNE</category>
    <event>Gas amoniaco</event>
    <responseType>Shelter</responseType>
    <urgency>Immediate</urgency>
    <severity>Severe</severity>
    <certainty>Observed</certainty>
    <eventCode><valueName>SAME</valueName><value>SPW</value></eventCode>
    <expires>2026-06-01T17:15:00-05:00</expires>
    <senderName>Demo County Sheriff</senderName>
    <headline>Fuga de amoniaco en Aitkin: refúgiese ahora</headline>
    <description>Un vagón pierde amoniaco en la ciudad de Aitkin. El gas quema los ojos y los pulmones, y avanza hacia el este.</description>
    <instruction>Entre a un edificio ya. Cierre puertas y ventanas. Apague la ventilación.</instruction>
    <parameter><valueName>WEAHandling</valueName><value>Imminent Threat</value></parameter>
    <parameter><valueName>EAS-ORG</valueName><value>CIV</value></parameter>
    <parameter><valueName>BLOCKCHANNEL</valueName><value>NWEM</value></parameter>
    <parameter><valueName>CMAMtext</valueName><value>Demo County Sheriff: Entre a un edificio ya. Gas amoniaco en la zona por 3 horas</value></parameter>
    <parameter><valueName>CMAMlongtext</valueName><value>Demo County Sheriff: Entre a un edificio ya. Cierre puertas y ventanas. Apague la ventilación. Un vagón pierde gas amoniaco en Aitkin, y avanza hacia el este. No salga en las próximas 3 horas</value></parameter>
    <area>
      <areaDesc>Aitkin y al este</areaDesc>
      <polygon>46.51,-93.76 46.57,-93.75 46.62,-93.6 46.54,-93.53 46.47,-93.62 46.51,-93.76</polygon>
      <geocode><valueName>SAME</valueName><value>027001</value></geocode>
    </area>
  </info>
</alert>
