<#import "field.ftl" as field>
<#macro logoutOtherSessions>
  <#-- Whoever knew the old password may be signed in, so a new password leaves no choice. -->
  <#if pageId == "login-update-password">
    <input type="hidden" name="logout-sessions" value="on">
    <p>${msg("otherSessionsEnd")}</p>
  <#else>
    <@field.checkbox name="logout-sessions" label=msg("logoutOtherSessions") value=false />
  </#if>
</#macro>
